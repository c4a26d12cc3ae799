//lang:fixed licenses hold in their own words

package main

import "embed"

// A borrowing is what a module contains under terms other than its own: C code,
// fonts, code ported from elsewhere.
type borrowing struct {
	version string   // that was looked into, if another may well borrow other things
	files   []string // that give the terms, within the module
	texts   []string // that give those which the module leaves out, in our folder texts
}

// Each text is a title, an empty line and the notice.
//
//go:embed texts
var texts embed.FS

var borrowings = map[string]borrowing{
	standardLibrary: {texts: []string{"mingw-w64"}},
	"fyne.io/fyne/v2": {
		version: "v2.7.1",
		files:   []string{"theme/font/LICENSE.txt", "theme/font/LICENSE_Inter.txt", "theme/font/LICENSE_DejaVu-Powerline.txt"},
		texts:   []string{"fyne-art"},
	},
	"github.com/fyne-io/image":        {files: []string{"ico/LICENSE-reader", "ico/LICENSE-writer"}},
	"github.com/go-gl/gl":             {texts: []string{"khronos"}},
	"github.com/go-gl/glfw/v3.3/glfw": {files: []string{"glfw/LICENSE.md"}},
	"github.com/go-text/typesetting":  {files: []string{"harfbuzz/LICENSE"}},
	"github.com/goccy/go-graphviz": {
		version: "v0.2.10",
		texts:   []string{"graphviz", "randomkit", "rbtree", "colorbrewer", "expat", "wasi-libc"},
	},
	"github.com/golang/freetype": {files: []string{"licenses/ftl.txt"}, texts: []string{"freetype"}},
	"golang.org/x/image":         {files: []string{"font/gofont/ttfs/README"}},
	"gonum.org/v1/gonum": {
		version: "v0.17.0",
		files: []string{
			"THIRD_PARTY_LICENSES/Boost-LICENSE", "THIRD_PARTY_LICENSES/Cephes-LICENSE", "THIRD_PARTY_LICENSES/Go-LICENSE",
			"THIRD_PARTY_LICENSES/Probab-LICENSE", "THIRD_PARTY_LICENSES/Sun-LICENSE",
		},
	},
}
