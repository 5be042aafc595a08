/* What cameras send, and the replies to it. */
#include <sodium.h>
#include <string.h>

#include "site/drivers/camera/wire/parts.h"
#include "support/check.h"
#include "util/rng.h"

#define MULTIPART "multipart/form-data; boundary=b"
#define PART(name, content)                                                                        \
    "--b\r\nContent-Disposition: form-data; filename=\"x\"; name=\"" name "\"\r\n\r\n" content     \
    "\r\n"
#define LAST "--b--\r\n"
#define READ(members)                                                                              \
    "{\"AlarmInfoPlate\":{\"result\":{\"PlateResult\":{" members                                   \
    ",\"timeStamp\":{\"Timeval\":{\"sec\":1900000000,\"usec\":42}}}}}}"
#define PLATE "\"license\":\"京ATEST1\""
#define ALERT(anpr, more)                                                                          \
    "<?xml version=\"1.0\"?><h:EventNotificationAlert xmlns:h=\"urn:any\"><h:eventType>ANPR"       \
    "</h:eventType><h:ANPR>" anpr "</h:ANPR>" more "</h:EventNotificationAlert>"
#define XML_PLATE(text) "<licensePlate>" text "</licensePlate>"

static struct camera_push push;
static const struct camera_read *const got = &push.read;
static char body[2 * CAMERA_MOST_TEXT];

static gh_status parse(const struct camera_model *model, const char *type, const char *text)
{
    struct camera_request request = {type, {(uint8_t *)body, strlen(text)}};
    TRY(zone_load("CST-8", &request.zone, &why));
    memmove(body, text, request.body.size);
    return model->parse(&request, &push, &why);
}

static const char *reply(const struct camera_model *model, bool open)
{
    static char text[CAMERA_REPLY_SIZE];
    model->reply(&push, open, text);
    return text;
}

static void a_vzenith_read_gives_its_plate_key_and_pictures(void **state)
{
    (void)state;
    assert_ok(parse(&camera_vzenith, NULL,
                    READ("\"license\":\"\\u4eacAD00001\",\"colorType\":5,\"confidence\":88,"
                         "\"name\":\"imageFile\",\"note\":\"a\\\\\",\"plateid\":7,"
                         "\"imageFile\" : \"c2Nl\\nbmU\\/\",\"imageFragmentFile\":\"cA==\"")));
    assert_int_equal(push.kind, CAMERA_READ);
    assert_string_equal(got->plate, "京AD00001");
    assert_int_equal(got->colour, PLATE_GREEN);
    assert_int_equal(got->confidence, 88);
    assert_int_equal(got->time, 1900000000);
    assert_string_equal(got->key, "7");
    assert_true(camera_bytes_equal(got->scene, "scene?") && camera_bytes_equal(got->close_up, "p"));
    assert_string_equal(reply(&camera_vzenith, true),
                        "{\"Response_AlarmInfoPlate\":{\"info\":\"ok\",\"plateid\":7}}");
    assert_string_equal(reply(&camera_vzenith, false),
                        "{\"Response_AlarmInfoPlate\":{\"info\":\"no\",\"plateid\":7}}");
}

static void only_a_live_arrival_can_be_answered_with_an_opening(void **state)
{
    (void)state;
    static const char *const pushes[] = {
        READ(PLATE ",\"isoffline\":1"),
        READ(PLATE ",\"isoffline\":\"1\""),
        READ(PLATE ",\"isoffline\":[]"),
        READ(PLATE ",\"retryflag\":1"),
        READ(PLATE ",\"is_fake_plate\":1"),
        READ(PLATE ",\"realplate\":false"),
        READ(PLATE ",\"type\":29"),
        READ(PLATE ",\"triggerType\":64"),
        READ(PLATE ",\"triggerType\":65"),
        READ(PLATE ",\"triggerType\":66"),
        READ(PLATE ",\"triggerType\":99"),
        "{\"SerialData\":{\"dataLen\":3}}",
        "{\"AlarmGioIn\":{}}",
        "{\"heartbeat\":{}}",
    };
    for (size_t i = 0; i < COUNT_OF(pushes); i++) {
        assert_ok(parse(&camera_vzenith, NULL, pushes[i]));
        assert_null(strstr(reply(&camera_vzenith, true), "\"ok\""));
    }
    assert_ok(parse(&camera_vzenith, NULL, READ(PLATE ",\"triggerType\":66")));
    assert_int_equal(got->motion, CAMERA_TURNED_BACK);
    assert_ok(parse(&camera_vzenith, NULL, READ(PLATE ",\"isoffline\":1,\"plateid\":9")));
    assert_string_equal(reply(&camera_vzenith, true),
                        "{\"Response_AlarmInfoPlate\":{\"info\":\"no\",\"ContinuePushOffline\":"
                        "{\"plateid\":9,\"continue\":1}}}");
}

static void qianyi_has_types_and_a_heartbeat_of_its_own(void **state)
{
    (void)state;
    assert_ok(parse(&camera_vzenith, NULL, READ(PLATE ",\"type\":30")));
    assert_string_equal(got->plate, "");
    assert_ok(parse(&camera_qianyi, NULL, READ(PLATE ",\"type\":30")));
    assert_string_equal(got->plate, "京ATEST1");
    assert_string_equal(got->key, ".000042");
    assert_string_equal(
        reply(&camera_qianyi, true),
        "{\"Response_AlarmInfoPlate\":{\"info\":\"ok\",\"content\":\"retransfer_stop\"}}");
    assert_ok(parse(&camera_qianyi, NULL, READ("\"license\":\"_无_\",\"realplate\":false")));
    assert_true(!*got->plate && !got->fake);
    assert_ok(parse(&camera_qianyi, NULL, "{\"heartbeat\":{\"countid\":1}}"));
    assert_string_equal(reply(&camera_qianyi, true), "{\"Response_Heartbeat\":{\"info\":\"ok\"}}");
}

static void a_plate_in_gb18030_reads_as_in_utf8(void **state)
{
    (void)state;
    assert_ok(parse(&camera_vzenith, NULL,
                    READ("\"license\":\"\xBE\xA9"
                         "A00001\"")));
    assert_string_equal(got->plate, "京A00001");
    assert_ok(parse(&camera_vzenith, NULL,
                    READ("\"license\":\"\xC2\xB3"
                         "A00001\"")));
    assert_string_equal(got->plate, "鲁A00001");
    assert_ok(parse(&camera_huaxia, NULL, "type=online&car_plate=%D4%A5A00001&color=%C0%B6%C9%AB"));
    assert_string_equal(got->plate, "豫A00001");
    assert_int_equal(got->colour, PLATE_BLUE);
}

static void a_heartbeat_leaves_its_login_in_the_body(void **state)
{
    (void)state;
    assert_ok(parse(&camera_vzenith, "Multipart/Form-Data;boundary=\"b\"",
                    PART("pass_wd", "hidden") PART("serialno", "1") LAST));
    assert_true(push.kind == CAMERA_HEARTBEAT && push.takes_order);
    assert_null(memmem(&push, sizeof push, "hidden", strlen("hidden")));
    assert_fails(parse(&camera_vzenith, MULTIPART, PART("serialno", "1") PART("pass_wd", "hidden")),
                 GH_INVALID, "no heartbeat");
    assert_fails(parse(&camera_vzenith, NULL, "{\"pass_wd\":hidden}"), GH_INVALID, "no sound JSON");
    assert_false(check_message_has("hidden"));
}

static void huaxia_opens_only_for_a_genuine_live_read_or_a_heartbeat(void **state)
{
    (void)state;
    static const char *const quiet = "{\"error_num\":0,\"error_str\":\"noerror\"}";
    static const char *const pushes[] = {"type=offline&plate_num=A1", "type=other",
                                         "type=online&plate_num=A1&plate_val=false"};
    for (size_t i = 0; i < COUNT_OF(pushes); i++) {
        assert_ok(parse(&camera_huaxia, NULL, pushes[i]));
        assert_string_equal(reply(&camera_huaxia, true), quiet);
    }
    assert_ok(
        parse(&camera_huaxia, NULL,
              "plate_num=%E4%BA%ACATEST1&plate_color=黄绿色&start_time=1900000000&"
              "picture=Pj4-Pz8_cA..&closeup_pic=Pj4%2BcA%3D%3D&plate_val=true&type=online\r\n"));
    assert_string_equal(got->plate, "京ATEST1");
    assert_true(got->colour == PLATE_YELLOW_GREEN && got->time == 1900000000);
    assert_true(camera_bytes_equal(got->scene, ">>>???p"));
    assert_true(camera_bytes_equal(got->close_up, ">>>p"));
    assert_string_equal(reply(&camera_huaxia, false), quiet);
    assert_ok(parse(&camera_huaxia, NULL, "type=heartbeat"));
    assert_string_equal(reply(&camera_huaxia, true),
                        "{\"error_num\":0,\"error_str\":\"noerror\",\"gpio_data\":"
                        "[{\"ionum\":\"io1\",\"action\":\"on\"}]}");
}

static void a_hikvision_alert_goes_by_local_names_and_parts_names(void **state)
{
    (void)state;
    assert_ok(
        parse(&camera_hikvision, MULTIPART,
              PART("anpr.xml", ALERT(XML_PLATE(" 黄京ATEST1 ") "<x><direction>reverse"
                                                               "</direction></x>",
                                     "<UUID>u1</UUID><dateTime>1970-01-01T09:00:00</dateTime>"))
                  PART("detectionPicture.jpg", "scene") PART("vehiclePicture.jpg", "car")
                      PART("licensePlatePicture.jpg", "p\r\n--c") LAST));
    assert_string_equal(got->plate, "京ATEST1");
    assert_string_equal(got->key, "u1");
    assert_true(got->colour == PLATE_YELLOW && got->time == SECONDS_PER_HOUR);
    assert_true(camera_bytes_equal(got->scene, "scene"));
    assert_true(camera_bytes_equal(got->close_up, "p\r\n--c"));
    assert_true(camera_push_may_open(&push));

    assert_ok(parse(&camera_hikvision, MULTIPART,
                    PART("anpr.xml", ALERT(XML_PLATE("unknown"), "")) PART(
                        "vehiclePicture.jpg", "car") PART("detectionPicture.jpg", "scene") LAST));
    assert_true(camera_bytes_equal(got->close_up, "car"));

    assert_ok(parse(&camera_hikvision, "text/xml",
                    ALERT(XML_PLATE("Unknown") "<direction>reverse</direction>",
                          "<isDataRetransmission>true</isDataRetransmission>")));
    assert_true(!*got->plate && got->stored && got->motion == CAMERA_TURNED_BACK);
    assert_ok(parse(&camera_hikvision, NULL,
                    "<EventNotificationAlert><eventType>VMD</eventType></EventNotificationAlert>"));
    assert_int_equal(push.kind, CAMERA_OTHER);
}

static void a_damaged_picture_costs_no_car(void **state)
{
    (void)state;
    assert_ok(parse(&camera_vzenith, NULL, READ(PLATE ",\"imageFile\":\"c2N!\"")));
    assert_true(camera_push_may_open(&push) && got->scene.size == 0);
    assert_ok(parse(&camera_hikvision, MULTIPART,
                    PART("anpr.xml", ALERT(XML_PLATE("TEST1"), ""))
                        PART("detectionPicture.jpg", "cut short")));
    assert_true(camera_push_may_open(&push) && got->scene.size == 0);
}

static void what_is_not_the_makes_own_is_refused(void **state)
{
    (void)state;
    assert_fails(parse(&camera_vzenith, NULL, "type=heartbeat"), GH_INVALID, "check its model");
    assert_fails(parse(&camera_vzenith, NULL, ""), GH_INVALID, "check its model");
    assert_fails(parse(&camera_qianyi, NULL, READ("\"license\":7")), GH_INVALID, "no 'license'");
    assert_fails(parse(&camera_huaxia, NULL, READ(PLATE)), GH_INVALID, "check its model");
    assert_fails(parse(&camera_huaxia, NULL, "type=online"), GH_INVALID, "no 'plate_num'");
    assert_fails(parse(&camera_hikvision, NULL, READ(PLATE)), GH_INVALID, "check its model");
    assert_fails(parse(&camera_hikvision, NULL, ALERT("", "")), GH_INVALID, "no 'licensePlate'");
    assert_fails(parse(&camera_hikvision, NULL,
                       "<!DOCTYPE a [<!ENTITY e \"ANPR\">]><EventNotificationAlert><eventType>&e;"
                       "</eventType></EventNotificationAlert>"),
                 GH_INVALID, "no sound XML");
    memset(body, ' ', sizeof body - 1);
    assert_fails(parse(&camera_vzenith, NULL, body), GH_LIMIT, "bytes of text");
}

static void base64_agrees_with_libsodium_however_its_lines_are_broken(void **state)
{
    (void)state;
    struct rng rng = {1};
    for (size_t size = 1; size < 200; size++) {
        uint8_t bytes[200], broken[1024];
        char text[300];
        size_t count = 0;
        for (size_t i = 0; i < size; i++)
            bytes[i] = (uint8_t)rng_next(&rng);
        sodium_bin2base64(text, sizeof text, bytes, size,
                          size % 2 ? sodium_base64_VARIANT_ORIGINAL
                                   : sodium_base64_VARIANT_URLSAFE_NO_PADDING);
        for (const char *at = text; *at; at++) {
            if (rng_percent(&rng, 5))
                broken[count++] = '\n';
            broken[count++] = (uint8_t)*at;
        }
        struct camera_bytes decoded = camera_base64_decode((struct camera_bytes){broken, count});
        assert_int_equal(decoded.size, size);
        assert_memory_equal(decoded.bytes, bytes, size);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_vzenith_read_gives_its_plate_key_and_pictures),
        cmocka_unit_test(only_a_live_arrival_can_be_answered_with_an_opening),
        cmocka_unit_test(qianyi_has_types_and_a_heartbeat_of_its_own),
        cmocka_unit_test(a_plate_in_gb18030_reads_as_in_utf8),
        cmocka_unit_test(a_heartbeat_leaves_its_login_in_the_body),
        cmocka_unit_test(huaxia_opens_only_for_a_genuine_live_read_or_a_heartbeat),
        cmocka_unit_test(a_hikvision_alert_goes_by_local_names_and_parts_names),
        cmocka_unit_test(a_damaged_picture_costs_no_car),
        cmocka_unit_test(what_is_not_the_makes_own_is_refused),
        cmocka_unit_test(base64_agrees_with_libsodium_however_its_lines_are_broken),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
