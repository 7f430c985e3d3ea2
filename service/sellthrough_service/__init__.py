"""The HTTP service and the command line. Its Python names are not a public interface."""
