formtally_library(form USES ft_base nlohmann_json::nlohmann_json)
