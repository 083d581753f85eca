formtally_test(study ft_synthetic)
