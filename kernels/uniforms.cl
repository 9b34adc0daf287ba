// Says where a pass's UNIFORMS values are while it runs. It reads and writes nothing.
//
// On a GPU, a work-group reads them once into local memory, unless they would crowd it. They are volatile
// there, or the compiler would hold them, and all that follows from them, in registers from one particle to the next.

#define COPIES_UNIFORMS (GROUP > 1 && UNIFORMS <= 1024)
#if COPIES_UNIFORMS
#define UNIFORM_SPACE volatile __local
#else
#define UNIFORM_SPACE __global
#endif
