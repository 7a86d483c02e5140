if(GFLAGS_TARGET MATCHES nothreads)
  message(FATAL_ERROR "The target gflags stands for ${GFLAGS_TARGET}, which is not safe for threads.")
endif()
