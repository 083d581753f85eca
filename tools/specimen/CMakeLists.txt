pkg_check_modules(Cairo REQUIRED IMPORTED_TARGET cairo-pdf)
find_package(JPEG REQUIRED)
find_package(TIFF REQUIRED)

formtally_library(specimen USES ft_base OpenCV::core OpenCV::imgproc
                  PRIVATE PkgConfig::Cairo JPEG::JPEG TIFF::TIFF nlohmann_json::nlohmann_json)
# Only the scanner's loops repay the time that optimising takes.
target_compile_options(ft_specimen PRIVATE -O1)
set_source_files_properties(scan.cpp PROPERTIES COMPILE_OPTIONS -O3 SKIP_UNITY_BUILD_INCLUSION ON)

add_executable(specimen program/main.cpp)
target_link_libraries(specimen PRIVATE ft_specimen)
