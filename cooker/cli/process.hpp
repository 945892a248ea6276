// A build tool may start the cooker in any state, and with too little of anything.
#pragma once

#include <exception>

namespace cooker {

/// Undoes what would trip the cooker in the state that it inherited. Call it first, before there is a second thread.
void prepare_process();

/// If the exception means that memory or threads ran out, says so without allocating, and exits as a failure.
void exit_if_shortage(const std::exception& error);

}  // namespace cooker
