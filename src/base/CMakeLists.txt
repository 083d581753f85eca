formtally_library(base USES fmt::fmt Threads::Threads PRIVATE PkgConfig::Sodium)
target_compile_definitions(ft_base PRIVATE FORMTALLY_DATADIR="${CMAKE_INSTALL_DATADIR}")
