"""The marimo notebook behind ``rpcd explore``. It calls the public interface and nothing else."""
