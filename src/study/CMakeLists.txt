find_package(SQLiteCpp REQUIRED)
find_package(tomlplusplus REQUIRED)
formtally_library(study USES ft_form PRIVATE SQLiteCpp tomlplusplus::tomlplusplus PkgConfig::Sodium)
target_compile_definitions(ft_study PRIVATE FORMTALLY_VERSION="${PROJECT_VERSION}")
