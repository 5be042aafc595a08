/* Commands for a running simulator, from standard input and from a control socket. */
#ifndef CLI_SIM_CONTROL_H
#define CLI_SIM_CONTROL_H

#include "cli/command.h"
#include "sim/sim.h"

/* Prints an answer for whoever is at the terminal, and takes it over. */
gh_status control_print(struct cli *cli, json_t *answer);

/* Listens at --control, if that was given; else *listener is -1. */
gh_status control_listen(struct cli *cli, int *listener);
void control_close(const struct cli *cli, int listener);

/* Runs commands until Ctrl-C, SIGTERM or `quit`. The end of standard input does not stop it. */
void control_serve(struct cli *cli, struct sim *sim, int listener);

/* Sends one line to the simulator at --control, and prints its answer. */
gh_status control_send(struct cli *cli, const char *line);

#endif
