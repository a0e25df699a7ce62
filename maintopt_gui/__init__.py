"""The MaintOpt window. Nothing here is a public interface, apart from the `maintopt-gui` command."""
