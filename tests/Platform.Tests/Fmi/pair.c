/* An FMU of two like machines at 50 Hz, for FMI 2 or 3 as -DFMI says. Their governors answer at once, so after a step in load the
   frequency falls as an exponential, which each step follows exactly. It refuses any call that comes out of the standard's order. */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { OK, WARNING, DISCARD, ERROR, FATAL };
enum { FREED, INSTANTIATED, INITIALIZING, STEPPING, TERMINATED, BROKEN, CORRUPT };
enum { NO_FAULT, FAILS, DISCARDS, ENDS, DIES, DIVERGES, WARNS, HANGS, RETURNS_EARLY, WILL_NOT_START };

/* The value references, as in TestFmu.cs. */
enum { HZ, OUT_A, OUT_B, LOAD, SET_A, SET_B, ON_A, ON_B, FIRST_A, FIRST_B, INERTIA, FAULT, LOAD_WATTS, RADIANS, COUNT };

static const double NOMINAL_HZ = 50, DROOP = 0.05, FAULT_SECONDS = 0.5;

/* All is global, so two instances of one loaded library would spoil each other. */
static double value[COUNT] = {[HZ] = 50, [ON_A] = 1, [ON_B] = 1, [FIRST_A] = 70, [FIRST_B] = 40, [INERTIA] = 5};
static double rated_mw = 100, now, offset_mw[2];
static int state;
static char resources[4096];

#if FMI == 2
typedef struct {
    void (*log)(void *, const char *, int, const char *, const char *, ...);
    void *(*allocate)(size_t, size_t);
    void (*release)(void *);
    void *step_finished, *environment;
} Callbacks;
static const Callbacks *host;
#define LOG(status, ...) host->log(host->environment, "pair", status, "logStatusError", __VA_ARGS__)
#else
static void (*log_message)(void *, int, const char *, const char *);
static char line[8192];
#define LOG(status, ...) (snprintf(line, sizeof line, __VA_ARGS__), log_message(NULL, status, "logStatusError", line))
#endif

static void require(bool holds) { if (!holds) abort(); }

static int move(int from, int to) { require(state == from); state = to; return OK; }

static double turbine_mw(int unit) {
    return value[ON_A + unit] * (value[SET_A + unit] + offset_mw[unit] - rated_mw * (value[HZ] - NOMINAL_HZ) / (DROOP * NOMINAL_HZ));
}

static double surplus_mw(void) { return turbine_mw(0) + turbine_mw(1) - value[LOAD]; }

static double machines(void) { return value[ON_A] + value[ON_B]; }

static int get(unsigned reference, double *result) {
    require(state == STEPPING);
    int unit = reference - OUT_A;
    *result = reference == HZ ? value[HZ]
        : reference == RADIANS ? 2 * M_PI * value[HZ]
        : turbine_mw(unit) - surplus_mw() * value[ON_A + unit] / machines();
    return OK;
}

static int set(unsigned reference, double given) {
    bool is_parameter = reference >= FIRST_A && reference <= FAULT;
    require(is_parameter ? state == INSTANTIATED : state == INITIALIZING || state == STEPPING);
    value[reference == LOAD_WATTS ? LOAD : reference] = reference == LOAD_WATTS ? given / 1e6 : given;
    return OK;
}

static void *instantiate(const char *token, const char *folder) {
    if (strcmp(token, "{pair}") != 0) {
        LOG(ERROR, "%s is not my token", token);
        return NULL;
    }
    move(FREED, INSTANTIATED);
    puts("pair says hello");
    snprintf(resources, sizeof resources, "%s", folder);
    char path[8192];
    snprintf(path, sizeof path, "%srated.txt", folder);
    FILE *file = fopen(path, "r");
    if (file) {
        require(fscanf(file, "%lf", &rated_mw) == 1);
        fclose(file);
    }
    return value;
}

static int exit_initialization(void) {
    if (value[FAULT] == WILL_NOT_START) {
        LOG(ERROR, "no steady state in <%s>", resources);
        state = BROKEN;
        return ERROR;
    }
    for (int unit = 0; unit < 2; unit++) offset_mw[unit] = value[FIRST_A + unit] - value[SET_A + unit];
    return move(INITIALIZING, STEPPING);
}

static int fault(void) { return now > FAULT_SECONDS + 1e-9 ? (int)value[FAULT] : NO_FAULT; }

static int step(double from, double seconds) {
    require(state == STEPPING && fabs(from - now) < 1e-9);
    double mw_per_hz = machines() * rated_mw / (DROOP * NOMINAL_HZ);
    value[HZ] += surplus_mw() / mw_per_hz * (1 - exp(-seconds / (2 * value[INERTIA] * DROOP)));
    now += seconds;
    LOG(OK, "a step that went well");
    switch (fault()) {
    case FAILS:
        LOG(ERROR, "%s %d stuck at %g%% after %zu tries, by %g in <%s>", "valve", -2, 12.5, (size_t)3, 0.25, resources);
        state = BROKEN;
        return ERROR;
    case DIES: state = CORRUPT; return FATAL;
    case DISCARDS: return DISCARD;
    case DIVERGES: value[HZ] = NAN; return OK;
    case WARNS: LOG(WARNING, "running hot"); return WARNING;
    case HANGS: for (;;) pause();
    default: return OK;
    }
}

static void free_instance(void) { require(state != FREED && state != STEPPING && state != CORRUPT); state = FREED; }

#if FMI == 2
void *fmi2Instantiate(const char *name, int type, const char *guid, const char *uri, const Callbacks *given, int visible, int logs) {
    host = given;
    require(type == 1 && strncmp(uri, "file:///", 8) == 0);
    char *folder = host->allocate(strlen(uri) + 2, 1);
    sprintf(folder, "%s/", uri + strlen("file://"));
    void *instance = instantiate(guid, folder);
    host->release(folder);
    return instance;
}
int fmi2SetDebugLogging(void *self, int on, size_t count, const char **names) { return count == 1 && on ? OK : ERROR; }
int fmi2SetupExperiment(void *self, int has_tolerance, double tolerance, double start, int has_stop, double stop) {
    now = start;
    return OK;
}
int fmi2EnterInitializationMode(void *self) { return move(INSTANTIATED, INITIALIZING); }
int fmi2ExitInitializationMode(void *self) { return exit_initialization(); }
int fmi2GetReal(void *self, const unsigned *references, size_t count, double *values) { return get(*references, values); }
int fmi2SetReal(void *self, const unsigned *references, size_t count, const double *values) { return set(*references, *values); }
int fmi2SetInteger(void *self, const unsigned *references, size_t count, const int *values) { return set(*references, *values); }
int fmi2SetBoolean(void *self, const unsigned *references, size_t count, const int *values) { return set(*references, *values); }
int fmi2DoStep(void *self, double from, double seconds, int is_final) {
    int status = step(from, seconds);
    return fault() == ENDS ? DISCARD : status;
}
int fmi2GetBooleanStatus(void *self, int kind, int *answer) { *answer = kind == 3 && fault() == ENDS; return OK; }
int fmi2Terminate(void *self) { return move(STEPPING, TERMINATED); }
void fmi2FreeInstance(void *self) { free_instance(); }
#else
void *fmi3InstantiateCoSimulation(
    const char *name, const char *token, const char *path, bool visible, bool logs, bool has_events, bool may_return_early,
    const unsigned *intermediates, size_t count, void *environment, void (*log)(void *, int, const char *, const char *), void *update) {
    log_message = log;
    require(logs && !has_events && !may_return_early && count == 0 && !update);
    return instantiate(token, path ? path : "/no/resources/");
}
int fmi3SetDebugLogging(void *self, bool on, size_t count, const char **names) { return count == 1 && on ? OK : ERROR; }
int fmi3EnterInitializationMode(void *self, bool has_tolerance, double tolerance, double start, bool has_stop, double stop) {
    now = start;
    return move(INSTANTIATED, INITIALIZING);
}
int fmi3ExitInitializationMode(void *self) { return exit_initialization(); }
int fmi3GetFloat64(void *self, const unsigned *references, size_t count, double *values, size_t size) { return get(*references, values); }
int fmi3GetFloat32(void *self, const unsigned *references, size_t count, float *values, size_t size) {
    double exact;
    get(*references, &exact);
    *values = exact;
    return OK;
}
#define SETTER(name, type) \
    int name(void *self, const unsigned *references, size_t count, const type *values, size_t size) { \
        require(count == 1 && size == 1); \
        return set(*references, *values); \
    }
SETTER(fmi3SetFloat64, double)
SETTER(fmi3SetFloat32, float)
SETTER(fmi3SetInt32, int)
SETTER(fmi3SetBoolean, bool)
int fmi3DoStep(void *self, double from, double seconds, bool is_final, bool *has_event, bool *ends, bool *is_early, double *reached) {
    int status = step(from, seconds);
    *ends = fault() == ENDS;
    *is_early = fault() == RETURNS_EARLY;
    *reached = *is_early ? from : now;
    return status;
}
int fmi3Terminate(void *self) { return move(STEPPING, TERMINATED); }
void fmi3FreeInstance(void *self) { free_instance(); }
#endif
