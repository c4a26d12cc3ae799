package assets_test

import (
	"fmt"
	"strings"

	"github.com/jeton/jeton/assets"
)

func ExampleNotices() {
	paragraphs := strings.Split(assets.Notices(), "\n\n")
	fmt.Println(paragraphs[0], "is under the", paragraphs[1])
	// Output: Jeton is under the MIT License
}
