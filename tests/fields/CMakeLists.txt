formtally_test(fields ft_fields OpenCV::imgproc)
