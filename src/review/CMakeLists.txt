find_package(OpenSSL REQUIRED)
pkg_check_modules(Httplib REQUIRED IMPORTED_TARGET cpp-httplib)

formtally_library(review USES ft_base PRIVATE ft_batch ft_export ft_identity ft_intake ft_learn ft_study
                  PkgConfig::Httplib PkgConfig::Sodium OpenSSL::SSL)

file(GLOB_RECURSE web CONFIGURE_DEPENDS web/*)
add_custom_command(OUTPUT assets.cpp DEPENDS embed.cmake ${web} COMMENT "Embedding the review page"
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/web -DOUTPUT=assets.cpp
          -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake)
target_sources(ft_review PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
# On its own, so that editing the page recompiles nothing else.
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/assets.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
