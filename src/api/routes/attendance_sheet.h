/* Serves the attendance sheet as a file. */
#ifndef API_ROUTES_ATTENDANCE_SHEET_H
#define API_ROUTES_ATTENDANCE_SHEET_H

#include "api/route.h"

/* Runs the route with the sheet's words in the language that it names, or else in the client's. */
gh_status attendance_sheet_serve(struct request *request);

#endif
