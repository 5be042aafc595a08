/* Lends out connections, each inside a transaction: one writer, and a pool of readers. */
#include "store/store.h"

#include <assert.h>
#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/base.h"
#include "store/clock.h"
#include "store/sql/connection.h"
#include "util/clock.h"
#include "util/log.h"

/* In KiB: SQLite's own default. The system's cache holds the rest. */
#define USUAL_CACHE "PRAGMA cache_size = -2000"

enum {
    MOST_READERS = 16,
    MOST_BRIEF_READERS = 2, /* Each connection costs a megabyte, and stays open. */
    /* SQLite steps between checks on whether a long write must give way. */
    STEPS_BETWEEN_LOOKS = 1000,
    PATIENCE_MS = 35, /* How long any other writer waits for a write that gives way. */
    /* After this many interruptions in a row, only an urgent writer can interrupt. */
    MOST_INTERRUPTIONS = 8,
    CROWD = 2,
    /* These limits count pages in the log. The first is SQLite's default. */
    CHECKPOINT_AT = 1000,
    CHECKPOINT_REGARDLESS_AT = 4000,
};

/* A thread in the queue for the writer. Each has its own condition, so that only one is woken. */
struct waiter {
    pthread_cond_t turn;
    bool urgent;
    int64_t since_ms;
    struct waiter *next;
};

struct store {
    char *path;
    _Atomic(const struct zone *) zone;
    _Atomic int64_t failing_since;
    store_listener *listener;
    void *listener_context;
    store_clock_source *clock;
    void *clock_context;

    struct db *writer;
    const struct zone *new_zone; /* Set by the writer, and applied when it commits. */
    bool interrupted;            /* The writer has been told to give way. */
    unsigned interruptions;

    pthread_mutex_t lock;
    bool writing, writing_urgently;
    struct waiter *waiters;
    _Atomic unsigned urgent_writers; /* Waiting or writing. */
    _Atomic unsigned waiting;
    _Atomic int64_t waiting_since_ms; /* When the first writer in the queue began to wait. */
    _Atomic bool giving_way;
    pthread_cond_t reader_returned;
    struct db *idle_readers;
    unsigned readers_out;
    sem_t brief_turns;
};

static void take_writer(struct store *store, bool urgent, int64_t waited_ms)
{
    struct waiter self = {PTHREAD_COND_INITIALIZER, urgent, clock_steady_ms() - waited_ms};
    pthread_mutex_lock(&store->lock);
    store->urgent_writers += urgent;
    struct waiter **place = &store->waiters;
    while (*place && (!urgent || (*place)->urgent))
        place = &(*place)->next;
    self.next = *place;
    *place = &self;
    store->waiting_since_ms = store->waiters->since_ms;
    store->waiting++;
    while (store->writing || store->waiters != &self)
        pthread_cond_wait(&self.turn, &store->lock);
    store->waiters = self.next;
    store->waiting--;
    if (store->waiters)
        store->waiting_since_ms = store->waiters->since_ms;
    store->writing = true;
    store->writing_urgently = urgent;
    pthread_mutex_unlock(&store->lock);
    pthread_cond_destroy(&self.turn);
}

/*
 * Waits for a free place in the pool of readers. Returns an idle connection, or NULL if the caller
 * must open a new one.
 */
static struct db *take_reader(struct store *store)
{
    pthread_mutex_lock(&store->lock);
    while (store->readers_out == MOST_READERS)
        pthread_cond_wait(&store->reader_returned, &store->lock);
    store->readers_out++;
    struct db *db = store->idle_readers;
    if (db)
        store->idle_readers = db->next_idle;
    pthread_mutex_unlock(&store->lock);
    return db;
}

static void give_back(struct store *store, struct db *db)
{
    pthread_mutex_lock(&store->lock);
    if (db == store->writer) {
        assert(store->writing);
        assert(!store->writing_urgently || store->urgent_writers > 0);
        store->writing = false;
        store->urgent_writers -= store->writing_urgently;
        if (store->waiters)
            pthread_cond_signal(&store->waiters->turn);
    } else {
        if (db && db->brief)
            sem_post(&store->brief_turns);
        if (db) {
            db->brief = false;
            db->next_idle = store->idle_readers;
            store->idle_readers = db;
        }
        assert(store->readers_out > 0);
        store->readers_out--;
        pthread_cond_signal(&store->reader_returned);
    }
    pthread_mutex_unlock(&store->lock);
}

static gh_status begin(struct db *db, const char *how, gh_error *err)
{
    db->err = err;
    db->topics = 0;
    db->disk_failed = false;
    gh_status status = db_exec(db, SQL(how));
    db->began = status == GH_OK;
    return status == GH_OK ? GH_OK : store_finish(db, status);
}

gh_status store_read(struct store *store, struct db **db, gh_error *err)
{
    *db = take_reader(store);
    gh_status status = *db ? GH_OK : db_connect(store, store->path, SQLITE_OPEN_READONLY, db, err);
    if (status == GH_OK)
        return begin(*db, "BEGIN", err);
    give_back(store, NULL);
    return status;
}

gh_status store_read_briefly(struct store *store, struct db **db, gh_error *err)
{
    while (sem_wait(&store->brief_turns) != 0)
        continue;
    gh_status status = store_read(store, db, err);
    if (status == GH_OK)
        (*db)->brief = true;
    else
        sem_post(&store->brief_turns);
    return status;
}

static gh_status begin_writing(struct store *store, bool urgent, int64_t waited_ms, struct db **db,
                               gh_error *err)
{
    take_writer(store, urgent, waited_ms);
    *db = store->writer;
    return begin(*db, "BEGIN IMMEDIATE", err);
}

gh_status store_write(struct store *store, struct db **db, gh_error *err)
{
    return begin_writing(store, false, 0, db, err);
}

gh_status store_write_overdue(struct store *store, struct db **db, gh_error *err)
{
    return begin_writing(store, false, PATIENCE_MS, db, err);
}

gh_status store_write_urgently(struct store *store, struct db **db, gh_error *err)
{
    return begin_writing(store, true, 0, db, err);
}

static int must_give_way(void *context)
{
    struct store *store = context;
    bool overdue = store->waiting > 0 && store->interruptions < MOST_INTERRUPTIONS &&
                   clock_steady_ms() - store->waiting_since_ms >= PATIENCE_MS;
    store->interruptions += overdue && !store->interrupted;
    store->interrupted |= overdue || store->urgent_writers > 0;
    return store->interrupted;
}

bool store_is_crowded(const struct store *store)
{
    return store->waiting >= CROWD || store->giving_way;
}

void db_give_way(struct db *db, bool on)
{
    struct store *store = db->store;
    if (db != store->writer)
        return;
    if (store->giving_way && !store->interrupted)
        store->interruptions = 0;
    store->interrupted = false;
    store->giving_way = on;
    sqlite3_progress_handler(db->handle, STEPS_BETWEEN_LOOKS, on ? must_give_way : NULL, store);
}

/* A checkpoint takes two more syncs, so it is put off while an urgent writer is active. */
static int checkpoint_if_due(void *context, sqlite3 *handle, const char *schema, int pages)
{
    const struct store *store = context;
    if (pages >= (store->urgent_writers > 0 ? CHECKPOINT_REGARDLESS_AT : CHECKPOINT_AT))
        sqlite3_wal_checkpoint(handle, schema); /* If it fails, the commit stands all the same. */
    return SQLITE_OK;
}

/*
 * Applies the effects of a finished write before the next begins. Returns the topics to announce.
 */
static unsigned conclude_write(struct store *store, gh_status status)
{
    struct db *db = store->writer;
    if (status == GH_OK && store->new_zone)
        store->zone = store->new_zone;
    store->new_zone = NULL;
    if (!db->disk_failed || store->failing_since != 0)
        return status == GH_OK ? db->topics : 0;
    store->failing_since = clock_now();
    log_error("%s. Nothing can be stored, so nothing is deleted from any device.",
              db->err->message);
    return TOPIC_STORAGE;
}

gh_status db_widen_cache(struct db *db)
{
    db->wide_cache = true;
    return db_script(db, "PRAGMA cache_size = -96000");
}

static void narrow_cache(struct db *db)
{
    if (db->wide_cache && sqlite3_exec(db->handle, USUAL_CACHE, NULL, NULL, NULL) == SQLITE_OK)
        db->wide_cache = false;
}

gh_status store_finish(struct db *db, gh_status status)
{
    struct store *store = db->store;
    db_give_way(db, false);
    if (status == GH_OK)
        status = db_exec(db, SQL("COMMIT"));
    if (!sqlite3_get_autocommit(db->handle) &&
        sqlite3_exec(db->handle, "ROLLBACK", NULL, NULL, NULL) != SQLITE_OK)
        log_error("cannot roll back: %s", sqlite3_errmsg(db->handle));
    db->began = false;
    narrow_cache(db);

    unsigned topics = db == store->writer ? conclude_write(store, status) : 0;
    give_back(store, db);
    if (topics && store->listener)
        store->listener(store->listener_context, topics);
    return status;
}

/* The file holds PINs and keys. SQLite gives its journals the same permissions. */
static gh_status create_privately(const char *path, gh_error *err)
{
    int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (fd < 0 && errno != EEXIST)
        return FAIL(err, GH_STORAGE, "cannot make %s: %s", path, strerror(errno));
    if (fd >= 0)
        close(fd);
    return GH_OK;
}

static gh_status open_writer(struct store *store, gh_error *err)
{
    const struct zone *utc;
    TRY(zone_load("UTC", &utc, err));
    store->zone = utc;

    TRY(db_check_format(store->path, err));
    TRY(create_privately(store->path, err));
    TRY(db_connect(store, store->path, SQLITE_OPEN_READWRITE, &store->writer, err));
    TRY(db_script(store->writer, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                                 "PRAGMA foreign_keys = ON; PRAGMA journal_size_limit = 16777216"));
    sqlite3_wal_hook(store->writer->handle, checkpoint_if_due, store);
    struct db *db;
    TRY(store_write(store, &db, err));
    TRY(store_finish(db, db_migrate(db)));
    /*
     * Without this, each statement of a long transaction writes its undo pages to a temporary file.
     * It is set after the migrations, which may sort more than memory holds.
     */
    TRY(db_script(store->writer, "PRAGMA temp_store = MEMORY"));
    TRY(store_write(store, &db, err));
    return store_finish(db, db_collation_keep_keys(db));
}

gh_status store_open(const char *path, struct store **store, gh_error *err)
{
    struct store *made = malloc(sizeof *made);
    if (!made)
        return FAIL_MEMORY(err);
    *made = (struct store){
        .path = strdup(path),
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .reader_returned = PTHREAD_COND_INITIALIZER,
    };
    sem_init(&made->brief_turns, 0, MOST_BRIEF_READERS);
    gh_status status = made->path ? open_writer(made, err) : FAIL_MEMORY(err);
    if (status == GH_OK)
        *store = made;
    else
        store_close(made);
    return status;
}

void store_close(struct store *store)
{
    if (!store)
        return;
    while (store->idle_readers) {
        struct db *db = store->idle_readers;
        store->idle_readers = db->next_idle;
        db_disconnect(db);
    }
    /* The writer closes last, because the last connection merges the log into the file. */
    db_disconnect(store->writer);
    sem_destroy(&store->brief_turns);
    pthread_cond_destroy(&store->reader_returned);
    pthread_mutex_destroy(&store->lock);
    free(store->path);
    free(store);
}

void store_listen(struct store *store, store_listener *listener, void *context)
{
    store->listener = listener;
    store->listener_context = context;
}

void store_use_clock(struct store *store, store_clock_source *source, void *context)
{
    store->clock = source;
    store->clock_context = context;
}

struct clock_verdict store_clock(const struct db *db)
{
    const struct store *store = db->store;
    if (store && store->clock)
        return store->clock(store->clock_context);
    int64_t now = clock_now();
    return (struct clock_verdict){.now = now, .dates_at = now, .reckoned = now, .may_delete = true};
}

const struct zone *store_zone(const struct store *store)
{
    return store->zone;
}

void db_set_zone(struct db *db, const struct zone *zone)
{
    db->store->new_zone = zone;
}

int64_t store_failing_since(const struct store *store)
{
    return store->failing_since;
}

void store_end_failure(struct store *store)
{
    store->failing_since = 0;
}
