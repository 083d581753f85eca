formtally_test(form ft_form)
