#include "site/roster/place.h"

#include "base/message.h"
#include "base/text.h"
#include "files/cell.h"

struct fault place_fault(const struct place *place, const char *option)
{
    return (struct fault){place->entry->row->number, .column = place->column, .option = option};
}

bool place_reject_because(struct place *place, const char *option, const gh_error *cause)
{
    struct import *import = place->import;
    struct roster_meaning meaning = import->columns.items[place->column].meaning;

    if (!roster_is_guess(meaning) || !import_guards_a_door(meaning.field)) {
        import_fault_because(import, place_fault(place, option), cause);
        return false;
    }
    import_note_unread(import, meaning.field, place->entry->row->number, cause);
    place->entry->given &= ~(1U << meaning.field);
    return true;
}

bool place_reject(struct place *place, const char *option, const char *format, ...)
{
    gh_error cause;
    va_list args;

    va_start(args, format);
    error_vset(&cause, GH_INVALID, NULL, format, args);
    va_end(args);
    return place_reject_because(place, option, &cause);
}

bool place_move(struct place *place, size_t column)
{
    place->column = column;
    place->text = table_cell(&place->import->table, place->entry->row, column);
    if (text_equal(place->text, CELL_UNREAD_FORMULA))
        place_reject(place, NULL,
                     TEXT("the result of this formula cannot be read; open the file in a "
                          "spreadsheet and save it as xlsx or CSV"));
    else if (cell_is_error(place->text))
        place_reject(place, NULL,
                     TEXT("the cell holds the spreadsheet's error %.20s instead of a value"),
                     place->text);
    else
        return *place->text != '\0';
    return false;
}

bool place_move_to_field(struct place *place, enum roster_field field)
{
    bool given = place_move(place, place->import->column_of[field]);

    place->entry->given |= (unsigned)given << field;
    return given;
}
