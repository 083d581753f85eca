# A program of its own, so that a crash in an image library costs one file, and so that the main
# program does not load these libraries on every start.
pkg_check_modules(Formats REQUIRED IMPORTED_TARGET libtiff-4>=4.5 libqpdf libheif libwebp libwebpdemux libopenjp2)
find_package(GIF REQUIRED)

formtally_library(decoder PIXELS USES ft_intake_common PRIVATE PkgConfig::Formats GIF::GIF)
target_compile_definitions(ft_decoder PRIVATE POINTERHOLDER_TRANSITION=4)

add_executable(formtally-decode program/main.cpp)
target_link_libraries(formtally-decode PRIVATE ft_decoder)
install(TARGETS formtally-decode DESTINATION ${CMAKE_INSTALL_LIBEXECDIR}/formtally)
set_target_properties(ft_decoder PROPERTIES
  INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR}/src INTERFACE_INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR}/src)
