/* Creates, refreshes and frees the fleet. Only the site calls these functions. */
#ifndef SITE_FLEET_FLEET_CONTROL_H
#define SITE_FLEET_FLEET_CONTROL_H

#include "site/site.h"

struct fleet;

gh_status fleet_new(struct site *site, struct fleet **fleet, gh_error *err);
void fleet_free(struct fleet *fleet);
struct fleet *site_fleet(const struct site *site);

/* Tells the duties of a commit. */
void fleet_notice(struct fleet *fleet, unsigned topics);

/* If the stored devices have changed, stops and starts devices to match. Never from a worker. */
gh_status fleet_refresh(struct fleet *fleet, gh_error *err);

#endif
