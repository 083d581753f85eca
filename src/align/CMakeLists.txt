formtally_library(align PIXELS USES ft_form OpenCV::core OpenCV::imgproc PRIVATE OpenCV::calib3d)
