package assets

import (
	"embed"
	"io/fs"
)

//go:embed translations
var translations embed.FS

// Translations returns a folder for each language, such as "fr", of JSON files
// that map English phrases to that language.
func Translations() fs.FS {
	folder, _ := fs.Sub(translations, "translations") // the name is valid
	return folder
}
