formtally_library(marks PIXELS USES ft_align)
