/* BOUNDSMITH_API marks what a shared library of the runtime exports.
 *
 * The CMake target sets these macros. In another build system, a DLL needs BOUNDSMITH_SHARED wherever the headers are
 * included, and BOUNDSMITH_EXPORTS too where the runtime itself is compiled. You may also define BOUNDSMITH_API
 * yourself: as nothing, for a static library whose symbols take the visibility of the code around it. */
#ifndef BOUNDSMITH_EXPORT_H
#define BOUNDSMITH_EXPORT_H

#ifndef BOUNDSMITH_API
#if defined(_WIN32) || defined(__CYGWIN__)
#if !defined(BOUNDSMITH_SHARED)
#define BOUNDSMITH_API
#elif defined(BOUNDSMITH_EXPORTS)
#define BOUNDSMITH_API __declspec(dllexport)
#else
#define BOUNDSMITH_API __declspec(dllimport)
#endif
#elif defined(__GNUC__)
#define BOUNDSMITH_API __attribute__((visibility("default")))
#else
#define BOUNDSMITH_API
#endif
#endif

#endif
