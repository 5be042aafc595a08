/* gatehouse backup, gatehouse restore */
#include "site/backup/backup.h"

#include <sys/stat.h>
#include <unistd.h>

#include "base/base.h"
#include "base/text.h"
#include "cli/output.h"
#include "cli/site/site_command.h"
#include "cli/terminal.h"
#include "site/folder.h"

static gh_status back_up(struct cli *cli)
{
    const char *folder, *output = cli_text(cli, "output");
    char path[PATH_MAX], name[BACKUP_NAME_SIZE];
    struct stat facts;
    TRY(site_command_folder(cli, &folder));
    text_copy(path, sizeof path, output);
    if (stat(output, &facts) == 0 && S_ISDIR(facts.st_mode))
        text_append(path, sizeof path, "/%s", backup_name(name));
    if (access(path, F_OK) == 0)
        TRY(cli_confirm(cli, "Replace %s?", path));
    unsigned options = BACKUP_CHECKED | (cli_has(cli, "car-pictures") ? BACKUP_CAR_PICTURES : 0);
    TRY(backup_save(folder, path, options, cli->err));
    json_int_t size = stat(path, &facts) == 0 ? facts.st_size : 0;
    return cli_print(cli, json_pack("{sssI}", "file", path, "bytes", size));
}

static gh_status restore(struct cli *cli)
{
    const char *folder;
    char database[PATH_MAX], kept[PATH_MAX];
    TRY(site_command_folder(cli, &folder));
    text_format(database, sizeof database, "%s/" SITE_DATABASE, folder);
    if (access(database, F_OK) == 0)
        TRY(cli_confirm(cli, "Take the site in %s back to this backup?", folder));
    TRY(backup_restore(folder, cli_text(cli, "file"), kept, cli->err));
    return cli_print(cli,
                     json_pack("{ssss?}", "restored", database, "previous", *kept ? kept : NULL));
}

static const struct command commands[] = {
    {"backup", "Copy a site into one file, even while its server runs.", back_up,
     CLI_OPTIONS(
         {"output", OPTION_PATH, "FILE", "The file to make, or a folder to make it in.",
          .positional = true, .fallback = "."},
         {"car-pictures", OPTION_FLAG, NULL, "Put in cars' pictures, as well as people's photos."},
         CLI_OPTION_YES, CLI_OPTION_DATA),
     CLI_STRINGS("gatehouse backup site.db --data site", "gatehouse backup /mnt/usb --data site"),
     "The copy holds PINs and card keys, so keep it as safe as the site's own folder."},
    {"restore", "Put a backup in place, while the server is stopped.", restore,
     CLI_OPTIONS({"file", OPTION_PATH, "FILE", "The backup.", .required = true, .positional = true},
                 CLI_OPTION_YES, CLI_OPTION_DATA),
     CLI_STRINGS("gatehouse restore site.db --data site"),
     "The backup is checked first. The database that it replaces stays in the folder, under "
     "another name."},
    {0},
};

const struct command_group backup_commands = {SECTION_SERVER, commands};
