/* ap_relax, with what the released options have no room for. */
#ifndef AP_RELAX_RELAX_H
#define AP_RELAX_RELAX_H

#include "relax/request.h"

ap_status ap_relax_layout(ap_layout *layout, const ap_relax_request *request);

#endif
