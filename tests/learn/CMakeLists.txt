formtally_test(learn ft_learn ft_specimen)
