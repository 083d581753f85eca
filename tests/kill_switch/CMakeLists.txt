add_library(kill_switch MODULE kill_switch.cpp)
set_target_properties(kill_switch PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(kill_switch PRIVATE ${CMAKE_DL_LIBS})
