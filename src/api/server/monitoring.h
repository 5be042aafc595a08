/* What a monitoring system asks of the server. Both are served at the root too. */
#ifndef API_SERVER_MONITORING_H
#define API_SERVER_MONITORING_H

#include "api/route.h"

#define METRICS_PATH "/metrics"
#define HEALTH_PATH  "/healthz"
#define METRICS_TYPE "text/plain; version=0.0.4; charset=utf-8"

gh_status monitoring_serve_metrics(struct request *request);
gh_status monitoring_serve_health(struct request *request);

#endif
