formtally_test(batch ft_batch)
