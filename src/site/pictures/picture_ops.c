#include "site/pictures/picture_ops.h"

#include "base/base.h"
#include "site/pictures/pictures.h"

gh_status picture_op_show(struct op *op)
{
    struct op_file file = {0};
    TRY(picture_open(op->site, op_text(op, "picture"), &file.fd, &file.type, op->err));
    op->file = file;
    return GH_OK;
}
