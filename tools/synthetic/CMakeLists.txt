formtally_library(synthetic USES ft_study)
target_compile_options(ft_synthetic PRIVATE -O0)

add_executable(synthetic-study program/main.cpp)
target_compile_options(synthetic-study PRIVATE -O0)
target_link_libraries(synthetic-study PRIVATE ft_synthetic)
