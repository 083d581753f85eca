find_package(OpenMP REQUIRED)
formtally_library(learn PIXELS USES ft_form OpenCV::core OpenCV::imgproc
                  PRIVATE PkgConfig::Tesseract OpenMP::OpenMP_CXX)
