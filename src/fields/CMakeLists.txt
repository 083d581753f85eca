formtally_library(fields PIXELS USES ft_marks PRIVATE ft_learn)

# The digit network's weights are compiled in, so that a reader can never meet another version's.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS digit_weights.bin)
file(READ digit_weights.bin weights HEX)
string(REGEX REPLACE "(..)" "\\\\x\\1" weights "${weights}")
file(CONFIGURE OUTPUT digit_weights.inc CONTENT "\"${weights}\"\n" @ONLY)
target_include_directories(ft_fields PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
