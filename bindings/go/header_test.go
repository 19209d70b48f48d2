package llhc_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"llhc"
)

// readHeader returns the llhc.h that cgo compiles against.
func readHeader(t *testing.T) string {
	t.Helper()
	folder, err := exec.Command("pkg-config", "--variable=includedir", "llhc").Output()
	wantError(t, err, nil)
	unescaped := strings.ReplaceAll(strings.TrimSpace(string(folder)), `\ `, " ")
	header, err := os.ReadFile(filepath.Join(unescaped, "llhc.h"))
	wantError(t, err, nil)
	return string(header)
}

func parse(t *testing.T, name string) *ast.File {
	t.Helper()
	file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
	wantError(t, err, nil)
	return file
}

// sources returns the package without its tests.
func sources(t *testing.T) (files []*ast.File) {
	t.Helper()
	names, err := filepath.Glob("*.go")
	wantError(t, err, nil)
	for _, name := range names {
		if !strings.HasSuffix(name, "_test.go") {
			files = append(files, parse(t, name))
		}
	}
	return files
}

// selectors returns each y that the files use as x.y.
func selectors(files ...*ast.File) map[string]bool {
	used := map[string]bool{}
	for _, file := range files {
		for node := range ast.Preorder(file) {
			if selector, ok := node.(*ast.SelectorExpr); ok {
				used[selector.Sel.Name] = true
			}
		}
	}
	return used
}

func TestPackageCoversTheHeader(t *testing.T) {
	header, used := readHeader(t), selectors(sources(t)...)
	for _, pattern := range []string{`(?m)^#define (\w+) `, `(?m)^\w.*\b(llhc_\w+)\(`} {
		matches := regexp.MustCompile(pattern).FindAllStringSubmatch(header, -1)
		if len(matches) == 0 {
			t.Errorf("nothing in llhc.h matches %s", pattern)
		}
		for _, match := range matches {
			// Version reports the running library, not the header.
			if name := match[1]; !used[name] && !strings.HasPrefix(name, "LLHC_VERSION_") {
				t.Errorf("the package does not cover %s", name)
			}
		}
	}
}

func TestVersionMatchesTheHeader(t *testing.T) {
	header := readHeader(t)
	major, minor, patch := llhc.Version()
	for part, number := range map[string]int{"MAJOR": major, "MINOR": minor, "PATCH": patch} {
		if line := "#define LLHC_VERSION_" + part + " " + strconv.Itoa(number); !strings.Contains(header, line+"\n") {
			t.Errorf("llhc.h has no line %q", line)
		}
	}
}

func TestEverythingPublicIsFrozen(t *testing.T) {
	frozen := selectors(parse(t, "frozen_test.go"))
	check := func(names ...*ast.Ident) {
		for _, name := range names {
			if name.IsExported() && !frozen[name.Name] {
				t.Errorf("frozen_test.go does not use %s", name)
			}
		}
	}
	for _, file := range sources(t) {
		ast.FileExports(file)
		for node := range ast.Preorder(file) {
			switch node := node.(type) {
			case *ast.FuncDecl:
				// This one is the error interface of a private type.
				if node.Name.Name != "Error" {
					check(node.Name)
				}
			case *ast.TypeSpec:
				check(node.Name)
			case *ast.ValueSpec:
				check(node.Names...)
			case *ast.StructType:
				for _, field := range node.Fields.List {
					check(field.Names...)
				}
			}
		}
	}
}
