formtally_library(reconcile USES ft_form ft_identity)
