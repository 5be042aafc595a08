#include "site/drivers/camera/wire/wire.h"

#include "base/base.h"
#include "base/text.h"

const struct camera_model *camera_model_named(const char *name)
{
    static const struct camera_model *const models[] = {&camera_vzenith, &camera_qianyi,
                                                        &camera_huaxia, &camera_hikvision};
    for (size_t i = 0; i < COUNT_OF(models); i++)
        if (text_equal(models[i]->name, name))
            return models[i];
    return NULL;
}

bool camera_push_may_open(const struct camera_push *push)
{
    const struct camera_read *read = &push->read;
    if (push->kind == CAMERA_HEARTBEAT)
        return push->takes_order;
    return push->kind == CAMERA_READ && read->motion == CAMERA_ARRIVING && !read->stored &&
           !read->resent && !read->fake;
}
