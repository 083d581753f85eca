formtally_test(export ft_export)

# The end-to-end tests of the formats start from studies whose every value they have chosen.
add_executable(made_up_study made_up/main.cpp)
target_compile_options(made_up_study PRIVATE -O0)
target_link_libraries(made_up_study PRIVATE ft_study)
