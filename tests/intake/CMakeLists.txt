formtally_test(intake ft_intake OpenCV::imgproc)
