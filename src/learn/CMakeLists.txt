find_package(OpenMP REQUIRED)
formtally_library(learn PIXELS USES ft_form ft_align OpenCV::core OpenCV::imgproc
                  PRIVATE PkgConfig::Tesseract OpenMP::OpenMP_CXX)
