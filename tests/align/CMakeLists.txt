formtally_test(align ft_align ft_specimen)
