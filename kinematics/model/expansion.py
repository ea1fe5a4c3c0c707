from kinematics.reading.expansion import Product

__all__ = ["Product"]
