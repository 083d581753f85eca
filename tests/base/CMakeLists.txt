formtally_test(base ft_base)
