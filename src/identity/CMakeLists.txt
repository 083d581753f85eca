formtally_library(identity USES ft_form)
