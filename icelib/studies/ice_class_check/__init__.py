"""The shell that the ice-class rules ask for, and the safety index that it gives."""
