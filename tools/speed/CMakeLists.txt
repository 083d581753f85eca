# The programs that tools/benchmark runs beside formtally.
add_executable(decode-only decode_only.cpp)
target_link_libraries(decode-only PRIVATE ft_batch PkgConfig::Leptonica)

add_executable(fill-study fill_study.cpp)
target_link_libraries(fill-study PRIVATE ft_batch)
