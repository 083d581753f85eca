# cmake -DFOLDER=web -DOUTPUT=assets.cpp -P embed.cmake: writes the source file behind assets.h.

file(GLOB_RECURSE names RELATIVE ${FOLDER} ${FOLDER}/*.html ${FOLDER}/*.css ${FOLDER}/*.js ${FOLDER}/*.svg)
set(entries "")
foreach(name IN LISTS names)
  file(READ ${FOLDER}/${name} text)
  string(APPEND entries "    {\"/${name}\", R\"asset(${text})asset\"},\n")
endforeach()

file(WRITE ${OUTPUT} "#include \"review/assets.h\"

std::span<const formtally::Asset> formtally::web_assets() {
  static const Asset assets[] = {
${entries}  };
  return assets;
}
")
