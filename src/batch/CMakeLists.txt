find_package(TBB REQUIRED)
formtally_library(batch USES ft_study ft_intake ft_align ft_identity
                  PRIVATE ft_learn ft_marks ft_fields ft_stickers ft_reconcile TBB::tbb)
target_compile_definitions(ft_batch PRIVATE FORMTALLY_VERSION="${PROJECT_VERSION}")
