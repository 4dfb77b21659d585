"""Muon (Jordan et al. 2024) for the convolutions, and AdamW for the rest. It learns more than AdamW alone in the same time."""

import torch
from torch import Tensor, nn

MOMENTUM = 0.95
WEIGHT_DECAY = 0.1


def orthogonalised(matrix: Tensor) -> Tensor:
    """Brings every singular value near 1, by Newton-Schulz steps."""
    matrix = matrix / (matrix.norm() + 1e-7)
    for _ in range(5):
        gram = matrix @ matrix.T
        matrix = 3.4445 * matrix + (-4.7750 * gram + 2.0315 * gram @ gram) @ matrix
    return matrix


class Optimiser:
    def __init__(self, network: nn.Module, bfloat16: bool) -> None:
        self.precision = torch.bfloat16 if bfloat16 else torch.float32
        inner = {name: value for name, value in network.named_parameters() if value.dim() == 4 and "head" not in name}
        self.kernels = [(kernel, torch.zeros_like(kernel)) for kernel in inner.values()]
        self.rest = torch.optim.AdamW([value for name, value in network.named_parameters() if name not in inner], weight_decay=0)

    def step(self, rate: float) -> None:
        self.rest.param_groups[0]["lr"] = rate
        self.rest.step()
        with torch.no_grad():
            for kernel, momentum in self.kernels:
                assert kernel.grad is not None
                momentum.lerp_(kernel.grad, 1 - MOMENTUM)
                update = orthogonalised(kernel.grad.lerp(momentum, MOMENTUM).reshape(len(kernel), -1).to(self.precision))
                # Scaled to the size of AdamW's steps, so that one rate serves both.
                kernel.mul_(1 - rate * WEIGHT_DECAY).sub_(update.view(kernel.shape), alpha=rate * 0.2 * max(update.shape) ** 0.5)
