/* A camera's settings and secrets. */
#include <arpa/inet.h>
#include <sodium.h>

#include "base/base.h"
#include "base/text.h"
#include "site/drivers/camera/camera.h"

enum {
    USUAL_HOLD_MS = 3000,
    LONGEST_HOLD_MS = 25000,
    USUAL_OFFLINE_SECONDS = 90, /* Three of the slowest heartbeats. */
};

/* clang-format off */
const struct setting camera_settings[] = {
    {"model", SETTING_CHOICE, "Camera: its make, which it needs.", TEXT("Make"),
     .choices = SETTING_CHOICES({"vzenith", TEXT("Vzenith")}, {"qianyi", TEXT("Qianyi")},
                                {"huaxia", TEXT("Huaxia")}, {"hikvision", TEXT("Hikvision")})},
    {"source", SETTING_TEXT, "Camera: the only IP address that it may push from; any unless given.",
     TEXT("The camera's IP address"), TEXT("Requests from any other are refused. Left empty, any."),
     .min = 1, .max = INET6_ADDRSTRLEN},
    {"comet", SETTING_BOOL, "Camera: it obeys the reply to its heartbeat; true unless given.",
     TEXT("It obeys replies to its heartbeats (comet)"),
     TEXT("Without this, the barrier cannot be opened after a payment or by hand."),
     .usually_on = true},
    {"hold_ms", SETTING_INT, "Camera: how long a vzenith's heartbeat is held; 3000 unless given.",
     TEXT("Milliseconds that a heartbeat is held"),
     TEXT("It must be less than the camera's own time-out. Left empty, 3000."),
     .min = 50, .max = LONGEST_HOLD_MS},
    {"offline_after", SETTING_INT,
     "Camera: the seconds of silence after which it is offline; 90 unless given.",
     TEXT("Seconds of silence before it is offline"), TEXT("Left empty, 90."),
     .min = 1, .max = SECONDS_PER_DAY},
    {"control_url", SETTING_TEXT,
     "Camera: a hikvision's own address, such as http://HOST, where it is told to open.",
     TEXT("The camera's own URL"), TEXT("As in a browser. The order to open is sent there."),
     .min = 1, .max = CAMERA_LONGEST_URL},
    {"username", SETTING_TEXT, "Camera: a hikvision's login; admin unless given.",
     TEXT("The camera's user name"), TEXT("Left empty, admin."),
     .min = 1, .max = CAMERA_LONGEST_LOGIN},
    {"password", SETTING_SECRET, "Camera: that login's password.", TEXT("The camera's password"),
     .min = 1, .max = CAMERA_LONGEST_LOGIN},
    {0},
};
/* clang-format on */

static const struct camera_model *model_of(const struct device_row *row)
{
    return camera_model_named(device_setting_text(row, "model", NULL));
}

static bool parse_source(const char *text, struct in6_addr *address)
{
    char mapped[2 * INET6_ADDRSTRLEN];
    text_format(mapped, sizeof mapped, "::ffff:%s", text);
    return inet_pton(AF_INET6, text, address) == 1 || inet_pton(AF_INET6, mapped, address) == 1;
}

static gh_status check_settings(struct op *op, const struct device_row *row)
{
    static const char *const login_fields[] = {"control_url", "username", "password"};
    const struct camera_model *model = model_of(row);
    const char *source = device_setting_text(row, "source", NULL);
    const char *url = device_setting_text(row, "control_url", NULL);
    struct in6_addr address;
    if (!model)
        return FAIL_FIELD(op->err, GH_INVALID, "model",
                          "a camera needs a model: vzenith, qianyi, huaxia or hikvision");
    if (source && !parse_source(source, &address))
        return FAIL_FIELD(op->err, GH_INVALID, "source",
                          "a camera's source is one IP address, with no port");
    for (size_t i = 0; i < COUNT_OF(login_fields); i++)
        if (model->orders != CAMERA_ORDERS_BY_REQUEST && op_value(op, login_fields[i]))
            return FAIL_FIELD(op->err, GH_INVALID, login_fields[i],
                              "a %s camera is opened by the replies to it, so it has no '%s'",
                              model->name, login_fields[i]);
    return url ? camera_isapi_check_url(url, op->err) : GH_OK;
}

/* A kept password is tried only where it was given for, or an edit could send it elsewhere. */
static gh_status take_password(struct op *op, const struct device_row *row,
                               struct camera_secrets *secrets)
{
    bool logs_in = model_of(row)->orders == CAMERA_ORDERS_BY_REQUEST;
    const char *url = logs_in ? device_setting_text(row, "control_url", "") : "";
    if (op_text(op, "password") && !*url)
        return FAIL_FIELD(op->err, GH_INVALID, "control_url",
                          "give the camera's control_url with its password");
    if (op_has(op, "password") || !text_equal(url, secrets->password_url))
        secrets->password[0] = '\0';
    op_take_text(op, "password", secrets->password, sizeof secrets->password);
    text_copy(secrets->password_url, sizeof secrets->password_url, url);
    if (*url && !*secrets->password)
        return FAIL_FIELD(op->err, GH_INVALID, "password",
                          "give the camera's password with its control_url");
    return GH_OK;
}

gh_status camera_saved(struct op *op, const struct device_row *row)
{
    struct camera_secrets secrets;
    TRY(check_settings(op, row));
    TRY(store_camera_secrets_get(op->db, row->id, &secrets));
    TRY(take_password(op, row, &secrets));
    if (!*secrets.secret || op_bool(op, "new_secret")) {
        uint8_t random[(CAMERA_SECRET_SIZE - 1) / 2];
        randombytes_buf(random, sizeof random);
        sodium_bin2hex(secrets.secret, sizeof secrets.secret, random, sizeof random);
    }
    return store_camera_secrets_set(op->db, row->id, &secrets);
}

gh_status camera_describe(struct op *op, const struct device_row *row, json_t *device)
{
    struct camera_secrets secrets;
    TRY(store_camera_secrets_get(op->db, row->id, &secrets));
    if (json_object_set_new(device, "has_password", json_boolean(*secrets.password)) != 0)
        return FAIL_MEMORY(op->err);
    return GH_OK;
}

/* Whoever has the URL can make up a read, so it is for those who may change devices anyway. */
gh_status camera_describe_private(struct op *op, const struct device_row *row, json_t *device)
{
    struct camera_secrets secrets;
    char listener[CAMERA_LISTENER_URL_SIZE];
    if (!op->actor || !(op->actor->role & (ROLE_ADMIN | ROLE_MANAGER)))
        return GH_OK;
    TRY(store_camera_secrets_get(op->db, row->id, &secrets));
    json_t *url = cameras_listener_url(listener) ? json_sprintf("%s/%s", listener, secrets.secret)
                                                 : json_null();
    return json_object_set_new(device, "push_url", url) == 0 ? GH_OK : FAIL_MEMORY(op->err);
}

gh_status camera_read_setup(const struct device *device, struct camera_setup *setup, gh_error *err)
{
    const struct device_row *row = &device->row;
    const char *source = device_setting_text(row, "source", NULL);
    *setup = (struct camera_setup){
        .site = device->site,
        .id = row->id,
        .has_source = source != NULL,
        .model = model_of(row),
        .answer = camera_answer_call,
        .obeys_heartbeats = !json_is_false(json_object_get(row->settings, "comet")),
        .hold_ms = device_setting_int(row, "hold_ms", USUAL_HOLD_MS),
        .offline_ms =
            device_setting_int(row, "offline_after", USUAL_OFFLINE_SECONDS) * MS_PER_SECOND,
    };
    if (!setup->model || (source && !parse_source(source, &setup->source)))
        return FAIL(err, GH_INVALID, "the camera's stored settings are damaged");
    text_copy(setup->name, sizeof setup->name, row->name);
    text_copy(setup->username, sizeof setup->username,
              device_setting_text(row, "username", "admin"));
    if (setup->model->orders == CAMERA_ORDERS_BY_REQUEST)
        text_copy(setup->control_url, sizeof setup->control_url,
                  device_setting_text(row, "control_url", ""));
    struct db *db;
    TRY(store_read(device->store, &db, err));
    return store_finish(db, store_camera_secrets_get(db, row->id, &setup->secrets));
}
