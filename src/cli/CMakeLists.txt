find_package(CLI11 REQUIRED)

# Commands register themselves as the program starts, so they are compiled into it, not into a library.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(formtally ${sources})
target_compile_definitions(formtally PRIVATE FORMTALLY_VERSION="${PROJECT_VERSION}")
target_link_libraries(formtally PRIVATE CLI11::CLI11)

file(GLOB lists CONFIGURE_DEPENDS ../*/CMakeLists.txt)
foreach(list IN LISTS lists)
  cmake_path(GET list PARENT_PATH folder)
  cmake_path(GET folder FILENAME name)
  if(NOT name STREQUAL "cli")
    target_link_libraries(formtally PRIVATE ft_${name})
  endif()
endforeach()
