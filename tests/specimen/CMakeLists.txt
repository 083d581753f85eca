formtally_test(specimen ft_specimen)
