// Usage: go run jpeg.go FILE.jpg...
//
// Decodes each file with Go's image/jpeg, which refuses an empty table even if no block uses it.
package main

import (
	"bytes"
	"fmt"
	"image/jpeg"
	"os"
)

func main() {
	paths, decoded := os.Args[1:], 0
	for _, path := range paths {
		content, err := os.ReadFile(path)
		if err == nil {
			_, err = jpeg.Decode(bytes.NewReader(content))
		}
		if err != nil {
			fmt.Fprintf(os.Stderr, "%s: %v\n", path, err)
			continue
		}
		decoded++
	}
	fmt.Printf("image/jpeg: %d of %d streams decoded\n", decoded, len(paths))
	if decoded == 0 || decoded < len(paths) {
		os.Exit(1)
	}
}
