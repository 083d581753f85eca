pkg_check_modules(XlsxWriter REQUIRED IMPORTED_TARGET xlsxwriter)
find_library(ReadStat_LIBRARY readstat REQUIRED)

formtally_library(export USES ft_study
                  PRIVATE ft_identity PkgConfig::XlsxWriter PkgConfig::Sodium ${ReadStat_LIBRARY})
