find_package(ZXing REQUIRED GLOBAL)
pkg_check_modules(CoverPdf REQUIRED IMPORTED_TARGET libqpdf)

formtally_library(stickers PIXELS USES ft_marks ft_identity
                  PRIVATE ZXing::ZXing PkgConfig::Tesseract ft_learn PkgConfig::CoverPdf)
target_compile_definitions(ft_stickers PUBLIC ZX_USE_UTF8 PRIVATE POINTERHOLDER_TRANSITION=4)
