/* Included in lp_solve's sources. Each of its problems holds a pointer to every function, which
 * would link in the readers and writers of files, though we call none. A weak reference links
 * nothing. */
#pragma weak LP_writefile
#pragma weak LP_writehandle
#pragma weak MPS_readBAS
#pragma weak MPS_readex
#pragma weak MPS_readfile
#pragma weak MPS_readhandle
#pragma weak MPS_writeBAS
#pragma weak MPS_writefile
#pragma weak MPS_writehandle
#pragma weak read_LP
#pragma weak read_params
#pragma weak write_params
