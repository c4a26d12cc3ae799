package assets

import _ "embed"

//go:generate go run ./internal/notices
//go:embed notices.txt
var notices string

// Notices returns Jeton's license, then the notices of the code and the fonts
// that it contains, as plain text in English.
func Notices() string { return notices }
