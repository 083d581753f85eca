formtally_test(identity ft_identity)
