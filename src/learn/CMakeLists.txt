formtally_library(learn PIXELS USES ft_form OpenCV::core OpenCV::imgproc PRIVATE PkgConfig::Tesseract)
