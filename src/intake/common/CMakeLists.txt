# What both the program and its decoder need.
find_package(JPEG REQUIRED)
find_package(PNG REQUIRED)
pkg_check_modules(XXHash REQUIRED IMPORTED_TARGET libxxhash)

formtally_library(intake_common PIXELS USES ft_base OpenCV::core OpenCV::imgproc
                  PRIVATE JPEG::JPEG PNG::PNG PkgConfig::XXHash)
set_target_properties(ft_intake_common PROPERTIES
  INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR}/src INTERFACE_INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR}/src)
