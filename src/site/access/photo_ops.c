/* A person's photo. The pictures' service deletes the file of one that is replaced or removed. */
#include "site/access/photo_ops.h"

#include "base/base.h"
#include "site/access/views.h"
#include "site/pictures/pictures.h"
#include "store/access/people.h"
#include "store/pictures.h"

gh_status photo_op_set(struct op *op)
{
    char id[PICTURE_ID_SIZE];
    struct person person;

    TRY(store_person_get(op->db, op_int(op, "person", 0), &person));
    TRY(picture_save_photo(op->site, op->upload, op->upload_size, id, op->err));
    TRY(store_photo_set(op->db, person.id, id));
    return access_reply_view(op, person_view, person.id);
}

gh_status photo_op_remove(struct op *op)
{
    struct person person;

    TRY(store_person_get(op->db, op_int(op, "person", 0), &person));
    TRY(store_photo_set(op->db, person.id, NULL));
    return access_reply_view(op, person_view, person.id);
}
