add_subdirectory(common)
add_subdirectory(decoder)

formtally_library(intake USES ft_base OpenCV::core PRIVATE ft_intake_common)
target_compile_definitions(ft_intake PRIVATE FORMTALLY_LIBEXECDIR="${CMAKE_INSTALL_LIBEXECDIR}")
add_dependencies(ft_intake formtally-decode)
