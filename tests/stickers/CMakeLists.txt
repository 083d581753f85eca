formtally_test(stickers ft_stickers ft_specimen ZXing::ZXing)
