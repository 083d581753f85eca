formtally_test(review ft_review ft_learn ft_specimen)
