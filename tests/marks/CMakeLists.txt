formtally_test(marks ft_marks ft_reconcile ft_specimen)
