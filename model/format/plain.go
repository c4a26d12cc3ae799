package format

import "github.com/jeton/jeton/model/format/internal/text"

// LoadText returns the content of a text file that is no net, such as a trace, as
// UTF-8 with "\n" line ends, however it was saved.
func LoadText(path string) (string, error) {
	data, err := Load(path)
	if err != nil {
		return "", err
	}
	content, _, err := text.Decode(data)
	return content, err
}
