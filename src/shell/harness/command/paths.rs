//! Finds the paths among a compiler's arguments, and makes them absolute. The compiler runs in a
//! scratch folder, where a relative path would lead nowhere.

use std::ffi::{OsStr, OsString};
use std::path::{self, Component, Path};

use super::words::Platform;

/// Java's options whose value is a list of paths. The value is the next word, or follows a `=`.
const LIST_OPTIONS: [&str; 5] =
    ["-cp", "-classpath", "--class-path", "--module-path", "-Djava.class.path"];

/// The folder that the user wrote the command in.
pub struct Origin<'a> {
    pub folder: &'a Path,
    pub platform: Platform,
}

impl Origin<'_> {
    pub fn resolve_all(&self, arguments: &[String]) -> Vec<OsString> {
        let follows_list_option = |at: usize| at > 0 && LIST_OPTIONS.contains(&&*arguments[at - 1]);
        let resolve = |(at, word): (usize, &String)| self.resolve(word, follows_list_option(at));
        arguments.iter().enumerate().map(resolve).collect()
    }

    fn resolve(&self, word: &str, is_list: bool) -> OsString {
        if self.names_a_path(word) {
            return self.absolute(word);
        }
        if is_list {
            return self.resolve_list(word);
        }
        let value = match word.split_once('=') {
            Some((option, list)) if LIST_OPTIONS.contains(&option) => {
                Some((option, self.resolve_list(list)))
            }
            Some((option, value)) if option.starts_with('-') && self.is_path_value(value) => {
                Some((option, self.absolute(value)))
            }
            _ => None,
        };
        value.map_or(word.into(), |(option, value)| [option.into(), value].join(OsStr::new("=")))
    }

    /// In a class path, a bare word is a folder, and `lib/*` stands for the jars in `lib`.
    fn resolve_list(&self, list: &str) -> OsString {
        let resolve = |part: &str| {
            let named = part.strip_suffix('*').unwrap_or(part);
            let exists = !part.is_empty() && self.folder.join(named).exists();
            if exists { self.absolute(part) } else { part.into() }
        };
        let separator = self.platform.list_separator();
        list.split(separator).map(resolve).collect::<Vec<_>>().join(OsStr::new(separator))
    }

    /// Whether an argument names an existing file or folder. A bare word such as `build` is more
    /// likely a subcommand than a folder, so a folder must be written like `./build`.
    fn names_a_path(&self, word: &str) -> bool {
        let path = self.folder.join(word);
        let is_written_as_path = word.starts_with('.') || word.contains(path::is_separator);
        path.is_file() || path.is_dir() && is_written_as_path
    }

    /// Whether the value in `--option=value` is surely a path of the user's. A bare word may be
    /// anything, and `./` or `./Runtime.dll` has a meaning in the scratch folder too.
    fn is_path_value(&self, value: &str) -> bool {
        let mut steps = Path::new(value).components().filter(|step| *step != Component::CurDir);
        let is_in_scratch = steps.next().is_none_or(|first| {
            let name = first.as_os_str().to_string_lossy();
            name == "Runtime.dll" || name.starts_with("program.")
        });
        value.contains(path::is_separator) && !is_in_scratch && self.folder.join(value).exists()
    }

    fn absolute(&self, relative: &str) -> OsString {
        let joined = self.folder.join(relative);
        // This drops each `.`, and on Windows turns `/` into `\`.
        path::absolute(&joined).unwrap_or(joined).into()
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    /// Resolves a command's words, and writes `@` for the folder that they were typed in.
    fn resolved(command: &str, platform: Platform) -> String {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        for name in ["lib", "classes"] {
            fs::create_dir(folder.join(name)).unwrap();
        }
        for name in ["lib/a.jar", "Runtime.dll"] {
            fs::write(folder.join(name), "").unwrap();
        }
        let words: Vec<_> = command.split(' ').map(str::to_owned).collect();
        let words = Origin { folder, platform }.resolve_all(&words).join(OsStr::new(" "));
        words.to_str().unwrap().replace(folder.to_str().unwrap(), "@").replace('\\', "/")
    }

    #[test]
    fn each_part_of_a_class_path_that_exists_becomes_absolute() {
        for (command, absolute) in [
            ("-cp lib/a.jar:classes:absent:{exe}", "-cp @/lib/a.jar:@/classes:absent:{exe}"),
            ("-classpath classes classes", "-classpath @/classes classes"),
            ("--class-path lib/*::*", "--class-path @/lib/*::@/*"),
            ("--class-path=classes:lib/a.jar", "--class-path=@/classes:@/lib/a.jar"),
        ] {
            assert_eq!(resolved(command, Platform::Unix), absolute);
            let on_windows = resolved(&command.replace(':', ";"), Platform::Windows);
            assert_eq!(on_windows, absolute.replace(':', ";"));
        }
    }

    #[test]
    fn an_options_value_becomes_absolute_only_if_it_is_surely_a_path() {
        let paths = resolved("-Dx=./lib/a.jar --with=lib/a.jar ./lib", Platform::HOST);
        assert_eq!(paths, "-Dx=@/lib/a.jar --with=@/lib/a.jar @/lib");
        let others = "--mode=lib --out=./ -r=./Runtime.dll -Dx=./absent x=./lib lib:classes";
        assert_eq!(resolved(others, Platform::HOST), others);
    }
}
